# The oldest tools that jsrin supports, which are those of Ubuntu 22.04, for glibc 2.28.
# scripts/make-wheels builds in it: these builds of the libraries ask little of the C++ runtime.
name: jsrin-oldest
channels:
  - conda-forge
  - nodefaults
dependencies:
  - gxx=11
  - conda-gcc-specs  # later versions of gxx bring it along
  - binutils
  - sysroot_linux-64=2.28
  - cmake=3.22
  - ninja
  - python=3.10
  - pip
  - cli11=2.3
  - fast_float
  - fmt=8
  - libutf8proc=2.7
  - minizip=1
  - nanoflann=1.4
  - nlohmann_json=3.10.5
  - pugixml=1.11
  - tbb-devel=2021.5
  - zlib
  - patchelf
  # For the tests
  - ccache
  - gmock=1.11
  - gtest=1.11
  - make
  - time
