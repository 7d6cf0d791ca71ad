python = import('python').find_installation('python3')

# pip installs pybind11 as a Python package, and a system's package manager may install only its headers.
pybind11_folder = run_command(python, '-c', 'import pybind11; print(pybind11.get_include())', check: false)
if pybind11_folder.returncode() == 0 and pybind11_folder.stdout().strip() != '/usr/include'
  pybind11 = declare_dependency(compile_args: ['-isystem', pybind11_folder.stdout().strip()])
else
  pybind11 = dependency('pybind11', include_type: 'system')
endif

python.extension_module('_native',
  'native/evaluation.cpp', 'native/module.cpp', 'native/to_python.cpp', 'native/to_value.cpp',
  include_directories: source_root,
  dependencies: [jsonata_dep, pybind11, python.dependency().as_system()],
  gnu_symbol_visibility: 'inlineshidden',
  link_args: private_library,
  subdir: 'jsonata_cpp',
  install: get_option('package_only'),
  build_by_default: get_option('package_only'),
)

if get_option('package_only')
  python.install_sources(
    'jsonata_cpp/__init__.py', 'jsonata_cpp/_errors.py', 'jsonata_cpp/_expression.py', 'jsonata_cpp/_frame.py',
    'jsonata_cpp/_functions.py', 'jsonata_cpp/_native.pyi', 'jsonata_cpp/_streams.py', 'jsonata_cpp/_values.py',
    'jsonata_cpp/py.typed',
    subdir: 'jsonata_cpp',
    pure: false,
  )
endif
