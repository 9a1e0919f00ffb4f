import type { VNode } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Run } from '../../schemas';
import { act } from '../api';
import { ofRun, place } from '../place';
import { Controller, KEYS } from './controller';
import { playSound } from './speaker';
import { follow } from './stream';

function Transport({ run }: { run: Run }): VNode {
  const [isHeard, setHeard] = useState(false);
  useEffect(() => (isHeard ? playSound() : undefined), [isHeard]);
  const pace = (change: object) => () => act('/api/run/pace', change);
  return (
    <>
      <button class="steady" onClick={pace({ isPaused: !run.isPaused })}>
        {run.isPaused ? 'Resume' : 'Pause'}
      </button>
      <button onClick={pace({ stepFrames: 1 })} title="Run until the next frame">
        Step
      </button>
      <button aria-pressed={run.isRealTime} onClick={pace({ isRealTime: !run.isRealTime })} title="Off is full speed">
        Real time
      </button>
      <button aria-pressed={isHeard} onClick={() => setHeard(!isHeard)}>
        Sound
      </button>
      <button onClick={() => act('/api/run/stop', {})}>Stop</button>
    </>
  );
}

/** Until the function that it returns is called. The stream has only the gateway's own run. */
function followFrames(run: Run, onFrame: (png: ArrayBuffer) => void): (() => void) | undefined {
  if (!place.value.farmRun) return follow('screen', onFrame);
  if (run.files.includes('frame.png')) {
    void fetch(ofRun('files/frame.png'))
      .then((response) => response.arrayBuffer())
      .then(onFrame);
  }
  return undefined;
}

export function Screen({ run }: { run: Run }): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [hasFrame, setHasFrame] = useState(false);
  const controller = useMemo(() => (run.isLive ? new Controller() : undefined), [run.isLive]);

  useEffect(() => {
    let latest: ArrayBuffer;
    return followFrames(run, async (png) => {
      const picture = await createImageBitmap(new Blob([(latest = png)]));
      if (canvas.current && latest === png) {
        const { width, height } = picture;
        // Setting the size, even to what it is, makes a new canvas and lays the page out again.
        if (canvas.current.width !== width || canvas.current.height !== height) {
          Object.assign(canvas.current, { width, height });
        }
        canvas.current.getContext('2d', { alpha: false })?.drawImage(picture, 0, 0);
        setHasFrame(true);
      }
      picture.close();
    });
  }, []);
  useEffect(() => controller?.followGamepad(), [controller]);

  const onKey = (event: KeyboardEvent): void => {
    const [button, isDown] = [KEYS[event.code], event.type === 'keydown'];
    if (!controller || !button || (isDown && (event.ctrlKey || event.metaKey || event.altKey))) return;
    event.preventDefault();
    controller.setButton(button, isDown);
  };
  const onPointer = (event: PointerEvent): void => {
    const [element, isFirst] = [event.target as HTMLElement, event.type === 'pointerdown'];
    if (isFirst) element.setPointerCapture(event.pointerId);
    else if (!element.hasPointerCapture(event.pointerId)) return;
    controller?.touch(event.offsetX / element.clientWidth, event.offsetY / element.clientHeight, isFirst);
  };

  return (
    <section class="screen" aria-label="Screen">
      <div class="glass">
        <canvas
          ref={canvas}
          width={1280}
          height={720}
          tabIndex={0}
          aria-label="The console's screen"
          onKeyDown={onKey}
          onKeyUp={onKey}
          onBlur={() => controller?.releaseKeys()}
          onPointerDown={onPointer}
          onPointerMove={onPointer}
          onLostPointerCapture={() => controller?.lift()}
        />
        {!hasFrame && <p>{run.isLive ? 'Waiting for the first frame' : 'The run has no frame'}</p>}
      </div>
      <div class="bar">
        {run.isLive && <Transport run={run} />}
        {!run.isLive && run.hasSound && (
          <audio controls preload="none" src={ofRun('files/audio.wav', { run: run.key })} />
        )}
        <button
          class="last"
          onClick={() => canvas.current?.parentElement?.requestFullscreen().then(() => canvas.current?.focus())}
        >
          Enlarge
        </button>
      </div>
      {run.isLive && (
        <p class="hint">
          Focus the screen to play: <kbd>A</kbd> <kbd>B</kbd> <kbd>X</kbd> <kbd>Y</kbd> <kbd>L</kbd> <kbd>R</kbd> and
          the arrows, <kbd>Q</kbd> <kbd>E</kbd> for ZL and ZR, <kbd>Enter</kbd> for +, <kbd>Backspace</kbd> for −. A
          click is a touch.
        </p>
      )}
    </section>
  );
}
