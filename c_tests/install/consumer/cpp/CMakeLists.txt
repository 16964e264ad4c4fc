# A user's project in C++, which names nothing but our target.
cmake_minimum_required(VERSION 3.21)
project(consumer CXX)

find_package(BPAS 0.1 REQUIRED)
add_executable(square square.cpp)
target_link_libraries(square PRIVATE BPAS::bpas_native)
