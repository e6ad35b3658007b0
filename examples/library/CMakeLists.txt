cmake_minimum_required(VERSION 3.22)
project(three_nodes LANGUAGES CXX)

find_package(jsrin REQUIRED)
add_executable(three_nodes three_nodes.cpp)
target_link_libraries(three_nodes PRIVATE jsrin::jsrin)
