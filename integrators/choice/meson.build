choice = static_library('choice', 'candidates.c', 'chooser.c', 'follower.c',
  c_args: strict,
  dependencies: plugin_api,
  gnu_symbol_visibility: 'hidden',
)
methods += {'auto': declare_dependency(link_with: choice, dependencies: [multistep, line_integral])}
