appId: app.twoscale.desktop
productName: Twoscale
artifactName: ${name}-${version}-${os}-${arch}.${ext}

directories:
  buildResources: resources
  output: dist

files:
  - out/main
  - out/renderer
  - examples
  - resources/icon.png
  # Electron brings its own Node.
  - '!**/node_modules/node-{bin-darwin,darwin,linux,win}-*/**'
  - '!**/node_modules/better-sqlite3/{deps,src}/**'

# Worker threads load their files from disk.
asar: false
# Both native modules use Node-API, so the binaries that npm installed serve Electron too.
npmRebuild: false

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  grantFileProtocolExtraPrivileges: false
  # Flipping a fuse breaks the signature without which macOS on ARM starts nothing.
  resetAdHocDarwinSignature: true

fileAssociations:
  - ext: model
    name: Twoscale model
    description: Twoscale model
    mimeType: text/x-twoscale-model
    role: Editor

linux:
  target: [deb, tar.gz]
  category: Science;Math
  maintainer: The Twoscale authors
  # `twoscale` is the command line's name.
  executableName: twoscale-desktop
  # Names the .desktop file as package.json's desktopName does, by which a desktop gives the window its icon.
  syncDesktopName: true

mac:
  target: dmg
  category: public.app-category.education

win:
  target: nsis

nsis:
  # The file type is registered only by an installation for all users.
  perMachine: true
  oneClick: false
