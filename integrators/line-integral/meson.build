# The kernels are compiled once per instruction set; dispatch.c picks one at run time.
instruction_sets = {'base': []}
if host_machine.cpu_family() == 'x86_64'
  instruction_sets += {'avx2': ['-mavx2', '-mfma'], 'avx512': ['-mavx512f', '-mavx512dq', '-mfma', '-mprfchw']}
endif

# UBSan's messages for the unrolled loops take megabytes, which every start relocates and hashes. With
# this flag the same checks stop at an illegal instruction instead.
traps = get_option('b_sanitize').contains('undefined') ? ['-fsanitize-undefined-trap-on-error'] : []

kernels = []
foreach name, flags : instruction_sets
  kernels += static_library('line-integral-' + name,
    'kernels/end.c', 'kernels/factor.c', 'kernels/measure.c', 'kernels/predict.c',
    'kernels/sweep.c', 'kernels/sweep_single.c', 'kernels/table.c',
    c_args: [strict, flags, traps, '-DLI_ISA=' + name],
    dependencies: plugin_api,
    gnu_symbol_visibility: 'hidden',
  )
endforeach

line_integral = declare_dependency(
  link_with: static_library('line-integral',
    'adaptive.c', 'degree.c', 'dispatch.c', 'estimate.c', 'guard.c', 'iterate.c', 'plan.c',
    'predictor.c', 'rule.c', 'scheme.c', 'solve.c', 'state.c', 'stepper.c', 'units.c',
    'equip.c', 'keeping.c', 'lim.c', 'shortcut.c', 'snapshot.c',
    c_args: strict,
    dependencies: plugin_api,
    link_with: kernels,
    gnu_symbol_visibility: 'hidden',
  ),
)
foreach name : ['gauss', 'hbvm', 'avf', 'shbvm', 'lim', 'equip']
  methods += {name: line_integral}
endforeach
