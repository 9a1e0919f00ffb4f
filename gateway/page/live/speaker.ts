import { follow } from './stream';

const SAMPLE_RATE = 48_000;
const CHANNELS = 2;
/** In seconds: how far ahead sound is queued after a gap, and how far at most. */
const LEAD = 0.1;
const MAX_LEAD = 0.6;

/** Plays the run's sound until the function that it returns is called. */
export function playSound(): () => void {
  const context = new AudioContext({ sampleRate: SAMPLE_RATE });
  let queuedUntil = 0;
  const stop = follow<ArrayBuffer>('sound', (data) => {
    if (queuedUntil > context.currentTime + MAX_LEAD) return;
    const samples = new Int16Array(data);
    const buffer = context.createBuffer(CHANNELS, samples.length / CHANNELS, SAMPLE_RATE);
    for (let channel = 0; channel < CHANNELS; channel++) {
      buffer.copyToChannel(
        Float32Array.from({ length: buffer.length }, (_, at) => (samples[CHANNELS * at + channel] ?? 0) / 0x8000),
        channel,
      );
    }
    const source = new AudioBufferSourceNode(context, { buffer });
    source.connect(context.destination);
    if (queuedUntil < context.currentTime) queuedUntil = context.currentTime + LEAD;
    source.start(queuedUntil);
    queuedUntil += buffer.duration;
  });
  return () => {
    stop();
    void context.close();
  };
}
