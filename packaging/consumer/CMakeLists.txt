cmake_minimum_required(VERSION 3.16)
project(consumer C CXX)

find_package(jsonata-cpp 1.0 REQUIRED)

add_executable(shared main.cpp)
target_link_libraries(shared PRIVATE jsonata-cpp::jsonata-cpp)

add_executable(static main.cpp)
target_link_libraries(static PRIVATE jsonata-cpp::static)

add_executable(in-c main.c)
target_link_libraries(in-c PRIVATE jsonata-cpp::jsonata-cpp)
