import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { Run, State } from '../schemas';
import { counted, seconds } from './format';
import icon from './icon.svg';
import { Launcher } from './launcher';
import { Badge } from './parts';

const THEME_KEY = 'atoll-theme';

function ThemeSwitch(): VNode {
  const preferred = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
  const [theme, setTheme] = useState(localStorage.getItem(THEME_KEY) ?? preferred);
  useLayoutEffect(() => void (document.documentElement.dataset.theme = theme), [theme]);
  const other = theme === 'dark' ? 'light' : 'dark';
  const choose = (): void => {
    localStorage.setItem(THEME_KEY, other);
    setTheme(other);
  };
  return <button onClick={choose}>{other === 'dark' ? 'Dark' : 'Light'}</button>;
}

export function statusOf({ isLive, isPaused, ending }: Run): string {
  if (isLive) return isPaused ? 'paused' : 'running';
  return ending?.outcome ?? 'unfinished';
}

interface Props {
  state?: State | undefined;
  dropped?: number;
  /** Where on a farm the page is, in place of the program's name. */
  trail?: VNode;
}

export function Header({ state, dropped = 0, trail }: Props): VNode {
  const run = state?.run;
  return (
    <header>
      <h1>
        <img src={icon} alt="" /> Atoll
      </h1>
      {trail ??
        (run && (
          <strong class="program" title={run.folder}>
            {run.program}
          </strong>
        ))}
      {run && (
        <>
          <Badge kind={statusOf(run)} />
          <span class="figures">
            {seconds(run.timeNs, 2)} s · {counted(run.frames, 'frame')} · {counted(run.calls, 'call')}
          </span>
        </>
      )}
      {dropped > 0 && <Badge kind="paused">{counted(dropped, 'live update')} dropped</Badge>}
      <span class="last" />
      {state?.acceptsRuns && <Launcher maxSize={state.maxUploadSize} />}
      <ThemeSwitch />
    </header>
  );
}
