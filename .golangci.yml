version: "2"
linters:
  default: standard
  enable: [errorlint, exhaustive, gochecksumtype, gocritic, misspell, nilerr, revive, unconvert, unparam]
  settings:
    # A switch lists every case, or has a default. In the kernel a test holds each default to a panic.
    exhaustive:
      default-signifies-exhaustive: true
    gochecksumtype:
      default-signifies-exhaustive: true
    errcheck:
      # Text goes to buffers whose Flush is checked, or to standard error.
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
formatters:
  enable: [gofmt]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
