explicit = declare_dependency(
  link_with: static_library('explicit', 'classics.c', 'control.c', 'doubling.c', 'split.c',
    'order.c', 'tableau.c', 'workspace.c',
    c_args: strict,
    dependencies: plugin_api,
    gnu_symbol_visibility: 'hidden',
  ),
)
foreach name : ['etdrk4', 'lawson', 'splitting']
  methods += {name: explicit}
endforeach
