# A package has a copy of the library that nothing else in the process can see or replace.
private_library = compiler.get_supported_link_arguments('-Wl,--exclude-libs,ALL', '-Wl,-z,nodelete')

foreach language : ['python', 'node']
  if get_option(language).enabled()
    subdir(language)
  endif
endforeach
