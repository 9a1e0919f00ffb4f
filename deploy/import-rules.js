// The ESLint rule that keeps each folder to the imports that docs/architecture.md allows it.
import path from 'node:path';
import { root } from './build/project.js';

const FOUNDATION = ['proto', 'horizon', 'mesh'];
/** What the runner offers to other folders. */
const RUNNER_ENTRY = 'runner/index';

/** @type {Record<string, string[]>} What each folder may import besides itself. Folders not listed are free. */
const ALLOWED = {
  horizon: [],
  mesh: ['proto'],
  kernel: FOUNDATION,
  'cpu-core': FOUNDATION,
  'gpu-core': FOUNDATION,
  services: [...FOUNDATION, 'services/runtime'],
  runner: FOUNDATION,
  gateway: [...FOUNDATION, RUNNER_ENTRY],
};

/** @type {Record<string, string>} */
const ALIASES = { '#proto': 'proto', '#horizon': 'horizon', '#mesh': 'mesh', '#runtime': 'services/runtime' };

/**
 * Each sysmodule is a unit of its own; elsewhere the unit is the top folder.
 * @param {string} file relative to the root
 */
function unitOf(file) {
  const [top = '', second] = file.split(path.sep);
  return top === 'services' ? `${top}/${second}` : top;
}

/**
 * @param {string} file relative to the root
 * @param {string} specifier
 * @returns {string | undefined} why the import is refused
 */
export function checkImport(file, specifier) {
  const allowed = ALLOWED[file.split(path.sep)[0] ?? ''];
  const resolved = path.join(path.dirname(file), specifier);
  if (allowed?.includes(resolved)) return undefined;
  const target = specifier.startsWith('.') ? unitOf(resolved) : ALIASES[specifier.split('/')[0] ?? ''];
  const unit = unitOf(file);
  if (!allowed || target === undefined || target === unit || allowed.includes(target)) return undefined;
  return `${unit} may not import ${target}; it may import ${allowed.join(', ') || 'no other folder'}.`;
}

/** @type {import('eslint').Rule.RuleModule} */
export const importRules = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    /** @param {import('estree').Node & { source?: import('estree').Expression | null }} node */
    const check = (node) => {
      if (node.source?.type !== 'Literal') return;
      const message = checkImport(path.relative(root, context.filename), String(node.source.value));
      if (message) context.report({ node, message });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    };
  },
};
