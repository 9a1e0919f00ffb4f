// Small pieces that several of the farm's pages use.
import type { ComponentChildren, VNode } from 'preact';
import type { CaseId, Change, FarmCase } from '../../farm/schemas';
import type { Loaded } from '../api';
import { ago, sentence } from '../format';
import { Badge, Empty } from '../parts';
import { queryOf, visit, type Place } from '../place';

const CHANGES: Record<Change, { kind: string; text: string }> = {
  frame: { kind: 'changed', text: 'frame' },
  digest: { kind: 'changed', text: 'digest' },
  program: { kind: '', text: 'new program' },
  atoll: { kind: '', text: 'new Atoll' },
};

export function Link({ to, children }: { to: Place; children: ComponentChildren }): VNode {
  const onClick = (event: MouseEvent): void => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    visit(to);
  };
  return (
    <a href={`/${queryOf(to)}`} onClick={onClick}>
      {children}
    </a>
  );
}

export function placeOf({ submission, suite, name }: CaseId): Place {
  return { submission, suite, case: name };
}

/** What the submitter calls the build, or else the submission's id. */
export function buildName({ label, submission }: CaseId): string {
  return label || submission;
}

export function hasChanged({ changes }: FarmCase): boolean {
  return changes.includes('frame') || changes.includes('digest');
}

export function Changes({ of: { changes, comparedWith } }: { of: FarmCase }): VNode {
  if (changes.length === 0) return <span class="faint">{comparedWith ? 'nothing' : '–'}</span>;
  return (
    <span class="bar">
      {changes.map((change) => (
        <Badge kind={CHANGES[change].kind}>{CHANGES[change].text}</Badge>
      ))}
    </span>
  );
}

export function TraceLinks({ of }: { of: FarmCase }): VNode {
  return (
    <span class="bar">
      {of.runs.map(({ id }, index) => (
        <Link to={{ ...placeOf(of), farmRun: id }}>{of.runs.length > 1 ? `Trace ${index + 1}` : 'Trace'}</Link>
      ))}
    </span>
  );
}

export function When({ ms }: { ms: number }): VNode {
  return <time title={new Date(ms).toLocaleString()}>{ago(ms)}</time>;
}

export function Panel({ title, children }: { title: string; children: ComponentChildren }): VNode {
  return (
    <section class="panel" aria-label={title}>
      <h2>{title}</h2>
      {children}
    </section>
  );
}

export function Tile({ name, note, children }: { name: string; note?: string; children: ComponentChildren }): VNode {
  return (
    <div class="tile" role="group" aria-label={name}>
      <h3>{name}</h3>
      <strong>{children}</strong>
      <span class="faint">{note}</span>
    </div>
  );
}

export function FarmPage<T>({ of, children }: { of: Loaded<T>; children(data: T): ComponentChildren }): VNode {
  const { data, error } = of;
  if (!data) return <Empty title={error ? 'This cannot be shown' : 'Loading…'}>{error && sentence(error)}</Empty>;
  return (
    <>
      {error && (
        <p class="banner" role="alert">
          This may be out of date: {error}
        </p>
      )}
      <main class="farm">{children(data)}</main>
    </>
  );
}
