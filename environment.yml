# All that the build and the tests need, without root. See docs/install.md.
name: jsrin
channels:
  - conda-forge
  - nodefaults
dependencies:
  - gxx>=11
  - binutils
  - cmake>=3.22
  - ninja
  - python>=3.10,<3.14  # the tests' pinned packages have no wheels for every later one
  - pip
  - cli11
  - fast_float
  - fmt>=8
  - libutf8proc
  - minizip
  - nanoflann
  - nlohmann_json
  - pugixml
  - tbb-devel>=2021
  - tzdata
  - zlib
  # For the tests
  - ccache
  - clang-format=14  # other versions lay code out differently
  - gmock
  - gtest
  - make
  - time
