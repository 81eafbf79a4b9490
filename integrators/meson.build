# Each family adds its methods, with the static library that they share.
methods = {'relaxation': [], 'sav': []}
subdir('line-integral')
subdir('explicit')
subdir('multistep')
subdir('choice')

foreach name, shared : methods
  shipped_plugins += shared_module(name, name + '.c',
    name_prefix: '',
    c_args: strict,
    dependencies: [plugin_api, shared],
    gnu_symbol_visibility: 'hidden',
    install: true,
    install_dir: plugin_folder,
  )
endforeach
