# The pivots are short loops over arrays, which -O2 leaves unvectorised.
target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O3>)
