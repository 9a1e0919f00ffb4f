version: v2
clean: true
plugins:
  - local: node_modules/.bin/protoc-gen-ts_proto
    out: proto/generated
    strategy: all
    opt:
      - env=browser
      - oneof=unions-value
      - outputServices=generic-definitions
      - outputJsonMethods=false
      - removeEnumPrefix=true
      - unrecognizedEnum=false
      - useExactTypes=false
      - exportCommonSymbols=false
