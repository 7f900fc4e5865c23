import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseSync, Visitor } from 'vite';
import { inProject } from './commands.js';

/** Each source file below a top-level folder, parsed. */
export function sourceFiles(folders = ['merge-engine', 'client-sdk', 'server']) {
  return folders
    .flatMap((folder) => readdirSync(inProject(folder), { recursive: true }).map((path) => join(folder, path)))
    .filter((path) => /\.tsx?$/.test(path))
    .map((path) => ({ path: path.replaceAll('\\', '/'), text: readFileSync(inProject(path), 'utf8') }))
    .map((file) => ({ ...file, program: parseSync(file.path, file.text).program }));
}

/** Each `new MudError('kind/code', …)` of the source, with the fields of its data and the source of its hint. */
export function thrownErrors() {
  const errors = [];
  for (const { path, text, program } of sourceFiles()) {
    const NewExpression = ({ callee, arguments: [cause, , hint, data] }) => {
      if (callee.name !== 'MudError' || path === 'merge-engine/errors.ts') return;
      const [kind, code] = String(cause.value).split('/');
      const fields = (data?.properties ?? []).map(({ key }) => key.name);
      errors.push({ path, kind, code, fields, hint: hint ? text.slice(hint.start, hint.end) : '' });
    };
    new Visitor({ NewExpression }).visit(program);
  }
  return errors;
}
