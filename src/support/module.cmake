# No other module is compiled again for a new version.
target_compile_definitions(${target} PRIVATE JSRIN_VERSION="${PROJECT_VERSION}")
