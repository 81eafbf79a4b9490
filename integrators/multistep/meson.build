multistep = declare_dependency(
  link_with: static_library('multistep', 'advance.c', 'frame.c', 'review.c', 'steps.c',
    'state.c', 'symbol.c', 'table.c', 'weights.c',
    c_args: strict,
    dependencies: plugin_api,
    gnu_symbol_visibility: 'hidden',
  ),
  dependencies: explicit,
)
methods += {'adams': multistep}
