test_programs += {'explicit': files(
  '../harness.c', '../problems.c', 'adaptive.c', 'explicit.c', 'moving.c',
)}
