// Runs a program that is chosen, or dropped anywhere on the page.
import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { act, notice } from './api';
import { size } from './format';
import { navigate } from './place';

/** Split at spaces, but not at those in double quotes. */
function wordsOf(text: string): string[] {
  return [...text.matchAll(/"([^"]*)"|\S+/g)].map(([word, quoted]) => quoted ?? word);
}

export function Launcher({ maxSize }: { maxSize: number }): VNode {
  const flags = useRef<HTMLInputElement>(null);
  const chooser = useRef<HTMLInputElement>(null);
  const [isBusy, setBusy] = useState(false);

  const launch = async (file: File | undefined): Promise<void> => {
    if (!file) return;
    if (file.size > maxSize) return notice.set({ text: `${file.name} is larger than ${size(maxSize)}`, isError: true });
    const query = new URLSearchParams({ name: file.name, realTime: 'true', replace: 'true' });
    for (const word of wordsOf(flags.current?.value ?? '')) query.append('flag', word);
    setBusy(true);
    notice.set(undefined);
    if (await act(`/api/runs?${query}`, file)) navigate({ call: undefined, at: undefined });
    setBusy(false);
    if (chooser.current) chooser.current.value = '';
  };
  useEffect(() => {
    document.ondragover = (event) => event.preventDefault();
    document.ondrop = (event) => {
      event.preventDefault();
      void launch(event.dataTransfer?.files[0]);
    };
    return () => void (document.ondragover = document.ondrop = null);
  }, []);

  return (
    <>
      <input ref={flags} class="mono" aria-label="Flags" placeholder="Flags, such as --docked" />
      <input
        ref={chooser}
        type="file"
        hidden
        accept=".nro,.nso,.nsp"
        onChange={(event) => launch(event.currentTarget.files?.[0])}
      />
      <button class="primary" disabled={isBusy} onClick={() => chooser.current?.click()}>
        {isBusy ? 'Uploading…' : 'Run a program…'}
      </button>
    </>
  );
}
