# Sourced by the scripts beside it.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
without_root="Without root: conda env create -f environment.yml && conda activate jsrin"

step() {
  printf '\n== %s (%d s)\n' "$1" "$SECONDS" >&2
}

# Whether a conda environment with a compiler is active. One without, such as `base`, does not count.
in_conda() {
  [[ -n ${CONDA_PREFIX-} && -e $CONDA_PREFIX/bin/c++ ]]
}

# Prints the command that makes conda environments, or fails. It is often only a shell's function.
conda_tool() {
  local tool
  for tool in micromamba "${MAMBA_EXE-}" mamba conda "${CONDA_EXE-}"; do
    command -v "$tool" && return
  done
  return 1
}

# make_conda_environment FOLDER FILE makes it, unless it was made from the same text.
make_conda_environment() {
  local tool
  if cmp --silent "$2" "$1/made-from.yml"; then
    return
  fi
  if ! tool=$(conda_tool); then
    echo "This needs micromamba, mamba or conda" >&2
    return 1
  fi
  step "Making the conda environment ${1#"$root"/}"
  rm -rf "$1"
  "$tool" env create --quiet --yes --prefix "$1" --file "$2" >&2 && cp "$2" "$1/made-from.yml"
}

# enter_conda_environment FOLDER. Our environments have no activation scripts that a build needs.
enter_conda_environment() {
  export CONDA_PREFIX=$1 PATH=$1/bin:$PATH
  unset CC CXX CFLAGS CXXFLAGS LDFLAGS
}

# install_packages LIST... installs the Debian packages in these files that are missing. A conda
# environment brings its own.
install_packages() {
  local wanted missing=() as_root=() package
  if in_conda; then
    return
  fi
  wanted=$(sed 's/#.*//' "$@" | sort -u)
  if ! command -v apt-get >/dev/null; then
    echo "No apt-get here. The build needs the equivalents of:" $wanted >&2
    echo "$without_root" >&2
    return
  fi
  for package in $wanted; do
    if ! dpkg-query --show --showformat='${Status}\n' "$package" 2>/dev/null |
      grep -x 'install ok installed' >/dev/null; then
      missing+=("$package")
    fi
  done
  if ((${#missing[@]} == 0)); then
    return
  fi
  step "Installing ${missing[*]}"
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "There is no sudo. As root, run: apt-get install ${missing[*]}" >&2
      echo "$without_root" >&2
      return 1
    fi
    as_root=(sudo)
  fi
  if ! "${as_root[@]}" apt-get update -qq >&2; then
    echo "$without_root" >&2
    return 1
  fi
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq --yes --no-install-recommends "${missing[@]}" >&2 </dev/null
}

# Makes .venv hold requirements-dev.txt, and puts it first on PATH.
enter_python_environment() {
  local venv=$root/.venv python=python3 wanted
  wanted=$(<"$root/requirements-dev.txt")
  if in_conda; then
    python=$CONDA_PREFIX/bin/python3
    wanted+=$'\n'"# for $python"
  fi
  if [[ ! -e $venv/installed.txt || $(<"$venv/installed.txt") != "$wanted" ]]; then
    step "Installing Python packages into .venv"
    # It may belong to another Python.
    rm -rf "$venv"
    "$python" -m venv "$venv"
    "$venv/bin/python" -m pip install --quiet --disable-pip-version-check --no-compile \
      --requirement "$root/requirements-dev.txt"
    echo "$wanted" >"$venv/installed.txt"
  fi
  export PATH=$venv/bin:$PATH
}

# try_out_package ENVIRONMENT plans, outside the checkout, with the jsrin that is installed there.
try_out_package() (
  cd "$1"
  unset PYTHONPATH
  bin/python -W ignore::UserWarning "$root/scripts/try_out.py"
  bin/jsrin solve instance.json -o plan.json >/dev/null
  bin/jsrin check instance.json plan.json >/dev/null
  bin/jsrin timeline instance.json --zone Europe/Berlin --method wf >timeline 2>&1 ||
    { cat timeline >&2 && false; }

  # Everything but the C and C++ runtimes must come from the package, or from the conda environment
  # that it was built in. manylinux counts zlib as a part of the system.
  local package=("$PWD"/lib/python*/site-packages/jsrin) runtimes='c|m|dl|rt|pthread|gcc_s|stdc\+\+'
  local home=${package[0]}
  if [[ -d $home.libs ]]; then
    runtimes+='|z'
  elif in_conda; then
    home=$CONDA_PREFIX
  fi
  ldd "${package[0]}"/_core*.so "${package[0]}/bin/jsrin" >libraries
  if grep '=>' libraries | grep -vF "$home" | grep -vE "lib($runtimes)\.so"; then
    echo "The package does not carry the libraries above" >&2
    return 1
  fi
)
