if not httplib.found()
  subdir_done()
endif

service = executable('mapping-service', 'service/main.cpp', dependencies: [jsonata_dep, httplib])

if build_tests
  test('service', system_python, args: [files('service/service_test.py'), service], timeout: 300)
endif
