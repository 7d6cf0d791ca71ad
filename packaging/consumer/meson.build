project('consumer', 'cpp')

executable('consumer', 'main.cpp', dependencies: dependency('jsonata-cpp'), override_options: ['cpp_std=c++20'])
