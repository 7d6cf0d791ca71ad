library_sources += files(portable ? 'portable.cpp' : 'linux.cpp')
