project('jsonata-cpp', 'cpp',
  version: '1.2.0',
  license: 'MIT',
  meson_version: '>= 0.61',
  default_options: ['cpp_std=c++20', 'buildtype=release', 'warning_level=3', 'b_ndebug=if-release'],
)

compiler = meson.get_compiler('cpp')
add_project_arguments(
  compiler.get_supported_arguments(
    '-Wshadow', '-Wconversion', '-Wnon-virtual-dtor', '-Woverloaded-virtual',
    # doctest's macros use `__COUNTER__`, which every compiler has.
    '-Wno-c2y-extensions',
    # Results must not depend on whether the processor can fuse a multiplication and an addition.
    '-ffp-contract=off',
    # A value is written as two words; reading it back as one vector would stall on those stores.
    '-fno-tree-slp-vectorize',
    '-fno-semantic-interposition',
    # Thread-local variables that are nearly as quick as static ones, and that any number of loaded libraries can have.
    '-mtls-dialect=gnu2',
  ),
  language: 'cpp',
)

# GCC inlines less in a large unit than in the same files compiled one by one. Told not to, GCC 12 sees
# overlapping copies in `std::string` that are not there.
if get_option('unity') != 'off' and get_option('optimization') == '3' and compiler.get_id() == 'gcc'
  add_project_arguments('--param=inline-unit-growth=150', '-Wno-restrict', language: 'cpp')
endif

portable = get_option('portable') or host_machine.system() != 'linux'
if portable
  add_project_arguments('-DJSONATA_PORTABLE', language: 'cpp')
endif

# Another project's build wants only the library, and a package for another language only that and its own module.
library_only = meson.is_subproject() or get_option('package_only')

source_root = include_directories('.')
public_headers = include_directories('engine/include')

# Each folder adds its files to these.
library_sources = []
unit_test_sources = []

subdir('third_party')
subdir('engine')
subdir('functions')
subdir('tools')
subdir('api')

if not meson.is_subproject()
  subdir('bindings')
endif

if not library_only
  subdir('packaging')
  subdir('api/tests')
  subdir('cli')
  subdir('playground')
  subdir('packaging/tests')
  subdir('conformance')
  subdir('fuzz')
  subdir('examples')
  subdir('bench')
endif
