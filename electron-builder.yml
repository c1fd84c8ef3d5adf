appId: org.latchkey.wallet
copyright: MIT licence
directories:
  output: release
  buildResources: app/packaging
icon: app/icons/icon.png
artifactName: latchkey-${version}-${os}-${arch}.${ext}
publish: null

# All else is bundled into dist, so keytar is the only package that ships.
files:
  - dist/{node,preload,renderer}/**
  - app/icons/icon-128.png
  - "!node_modules/**"
  - node_modules/keytar/{package.json,lib/keytar.js,build/Release/keytar.node}
asarUnpack: "**/*.node"
extraResources:
  # A browser cannot load it from inside the archive.
  - { from: dist/extension, to: extension }
  - { from: LICENSE, to: LICENSE }
  - { from: dist/THIRD-PARTY-NOTICES.txt, to: THIRD-PARTY-NOTICES.txt }
electronLanguages: [en, en-US]
# keytar uses Node-API, so the binary that npm built loads in Electron as it is.
npmRebuild: false

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  onlyLoadAppFromAsar: true
  enableEmbeddedAsarIntegrityValidation: true
  enableCookieEncryption: true
  grantFileProtocolExtraPrivileges: false
  resetAdHocDarwinSignature: true

protocols:
  - { name: Latchkey payment link, schemes: [latchkey] }
fileAssociations:
  - { ext: latchkey-request, name: Latchkey request, mimeType: application/x-latchkey-request, role: Viewer }

# The .deb and the tar.gz are made from the unpacked folder by scripts/packaging/linux.js.
linux:
  executableName: latchkey
  category: Office;Finance

# Signed when CSC_LINK and CSC_KEY_PASSWORD are set, and notarised when the APPLE_* variables are too.
mac:
  category: public.app-category.finance
  hardenedRuntime: true
  entitlements: app/packaging/entitlements.plist
  entitlementsInherit: app/packaging/entitlements.plist

# Signed when CSC_LINK and CSC_KEY_PASSWORD are set.
nsis:
  oneClick: false
  deleteAppDataOnUninstall: false
