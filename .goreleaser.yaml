# What release.sh builds. It sets the variables, and may narrow the targets.
version: 2
project_name: ksum

snapshot:
  version_template: "{{ .Env.KSUM_VERSION }}"

builds:
  - main: ./cmd/ksum
    targets: [linux_amd64, linux_arm64, darwin_amd64, darwin_arm64, windows_amd64, windows_arm64]
    env: [CGO_ENABLED=0]
    flags: [-trimpath, -buildvcs=false]
    ldflags: ["-s -w -X {{ .ModulePath }}/internal/cli.release={{ .Version }}"]
    hooks:
      post:
        # Each system links other modules.
        - cmd: go-licenses save ./cmd/ksum --ignore {{ .ModulePath }} --save_path dist/licences/{{ .Os }}_{{ .Arch }}
          env: [CGO_ENABLED=0, "GOOS={{ .Os }}", "GOARCH={{ .Arch }}"]
        - cmd: cp '{{ .Env.GO_LICENCE }}' dist/licences/{{ .Os }}_{{ .Arch }}/Go-LICENSE

archives:
  - name_template: "ksum_{{ .Version }}_{{ .Os }}_{{ .Arch }}"
    wrap_in_directory: true
    format_overrides:
      - goos: windows
        formats: [zip]
    files:
      - LICENSE
      - README.md
      - docs/*
      - examples/*
      - src: "dist/licences/{{ .Os }}_{{ .Arch }}/**"
        dst: third-party

checksum:
  name_template: checksums.txt
