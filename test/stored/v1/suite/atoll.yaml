version: 1
defaults:
  program: rounds.nro
  args: ['3', hid]
  timeout: 150s
cases:
  - name: plays
    matrix: { language: [fr] }
    settings: { seed: 7, microphone: heard.wav }
    input:
      - at 1ms hold A
      - wait for "round 2"
      - screenshot second
    sd: card
    faults: fs.Write,delay=1ms,when=2
    stop: { duration: 10s }
    expect:
      outcome: exited
      text: [saved 0 and 0, round 3]
      no-text: round 4
      files:
        /round.txt: { golden: golden/round.txt }
        /note.txt: { text: kept }
        /other.txt: { absent: true }
      frames:
        - { golden: 'golden/last-{language}.png' }
        - { screenshot: second, golden: golden/second.png, tolerance: 1, masks: [{ x: 0, y: 700, width: 8, height: 8 }] }
      audio: { golden: golden/echo.wav, tolerance: 0.001 }
      ipc: { called: fs.Commit, not-called: fs.DeleteFile, all-implemented: true }
