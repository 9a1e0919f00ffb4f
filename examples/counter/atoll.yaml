# yaml-language-server: $schema=../../docs/atoll.schema.json
# From the root: npm start -- test examples/counter/atoll.yaml
version: 1

defaults:
  program: ../../dist/guests/examples/counter/counter.nro
  stop: { duration: 10s }

cases:
  - name: counts presses
    matrix: { docked: [false, true] }
    input: |
      wait for "count 0"
      screenshot start
      wait 100ms
      press A 3 times
      press Plus
    expect:
      outcome: exited
      text: count 3
      files:
        /count.txt: { text: '3' }
      frames:
        - { screenshot: start, golden: golden/none.png }
        - { golden: golden/three.png }

  - name: goes on from the card
    sd: card
    input: [wait 1s, press A, press Plus]
    expect:
      text: [count 7, count 8]
      ipc: { called: fs.Read, not-called: fs.DeleteFile, all-implemented: true }

  - name: survives a full card
    faults: fs.Write,error=NotEnoughFreeSpaceSdCard,when=2
    input: [wait 1s, press A 3 times, press Plus]
    expect:
      text: count 2, not saved
      no-text: count 3, not saved
