core_sources += files(
  'axis.c', 'fft.c', 'fold.c', 'line.c', 'passes.c', 'series.c', 'single.c',
)
