subdir('pictures')
