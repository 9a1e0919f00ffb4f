// The ways to fail a call: from now on in a live run, or that very call in the next run.
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { CallDetail, Run } from '../../schemas';
import { act, notice, request } from '../api';
import { ofRun } from '../place';
import { Store } from '../store';

/** To the edge of the window, and to what the menu was opened from. */
const MARGIN = 6;

const opened = new Store<{ call: CallDetail; anchor: DOMRect } | undefined>(undefined);

export function openFailMenu(id: number, from: Element | null): void {
  const anchor = from?.getBoundingClientRect() ?? new DOMRect();
  request<CallDetail>(ofRun(`calls/${id}`)).then(
    (call) => opened.set({ call, anchor }),
    (error: Error) => notice.set({ text: error.message, isError: true }),
  );
}

/** The clipboard is closed to a page that came over plain HTTP from another machine, so the flag is shown too. */
async function copy(flag: string): Promise<void> {
  const isCopied = await navigator.clipboard?.writeText(flag).then(
    () => true,
    () => false,
  );
  notice.set({ text: `${isCopied ? 'Copied' : 'The browser refuses to copy'} ${flag}`, isError: !isCopied });
}

function choicesFor({ suggestedFault: rule, occurrence }: CallDetail, isLive: boolean) {
  if (!rule) return [];
  const add = (label: string, text: string, done: string) => ({
    ...{ label, text },
    choose: () => act('/api/run/faults', { rule: text }, { done: `${done}: ${text}` }),
  });
  const flag = `--fault '${rule},when=${occurrence}'`;
  const again = { label: 'Copy the flag that fails this very call in a new run', text: flag, choose: () => copy(flag) };
  if (!isLive) return [again];
  return [
    add('Fail the next such call', `${rule},when=1`, 'The next such call will fail'),
    add('Fail all such calls from now on', rule, 'Such calls now fail'),
    again,
  ];
}

export function FailMenu({ run }: { run: Run }): VNode | null {
  const shown = opened.use();
  const menu = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const { current } = menu;
    if (!current || !shown) return;
    current.showPopover();
    const { top, bottom, right } = shown.anchor;
    const fitsBelow = bottom + current.offsetHeight + 2 * MARGIN < innerHeight;
    current.style.top = `${fitsBelow ? bottom + MARGIN : top - MARGIN - current.offsetHeight}px`;
    current.style.left = `${Math.max(MARGIN, right - current.offsetWidth)}px`;
    current.querySelector('button')?.focus();
  }, [shown]);
  useLayoutEffect(() => () => opened.set(undefined), []);
  if (!shown) return null;

  const onKeyDown = (event: KeyboardEvent): void => {
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    const items = [...(menu.current?.querySelectorAll('button') ?? [])];
    if (step) items.at((items.findIndex((item) => item === event.target) + step) % items.length)?.focus();
  };
  const choices = choicesFor(shown.call, run.isLive);
  return (
    <div ref={menu} class="menu" popover="auto" role="menu" aria-label="Fail this call" onKeyDown={onKeyDown}>
      {choices.length === 0 && (
        <p class="faint">No rule can name {shown.call.command}: faults spare the calls that manage sessions.</p>
      )}
      {choices.map(({ label, text, choose }) => (
        <button
          role="menuitem"
          onClick={() => {
            menu.current?.hidePopover();
            void choose();
          }}
        >
          {label}
          <code>{text}</code>
        </button>
      ))}
    </div>
  );
}
