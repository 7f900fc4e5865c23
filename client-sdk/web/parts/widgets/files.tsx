/** Fields for the files of this machine. */
import type { ComponentProps } from 'react';
import { Field } from './form.tsx';

/** The attribute that makes a file input take a folder. Every browser knows it, but React's types do not. */
const TAKES_A_FOLDER = { webkitdirectory: '' };

export function FolderField(props: ComponentProps<typeof Field>) {
  return <Field type="file" {...TAKES_A_FOLDER} {...props} />;
}

/** The files of the folder that is chosen in a form's field. Each path starts with the folder's name. */
export function chosenFiles(form: HTMLFormElement, field: string) {
  return new FormData(form)
    .getAll(field)
    .flatMap((file) => (file instanceof File && file.name ? { path: file.webkitRelativePath, content: file } : []));
}

/** A field for a CSV file, which is read as soon as it is chosen. It can then be chosen again. */
export function TableField({ label, onRead }: { label: string; onRead(bytes: Uint8Array, name: string): void }) {
  const read = async (input: HTMLInputElement) => {
    const [file] = input.files ?? [];
    if (file) onRead(new Uint8Array(await file.arrayBuffer()), file.name);
    input.value = '';
  };
  return (
    <Field
      className="inline"
      label={label}
      type="file"
      accept=".csv,.txt,.tsv"
      onChange={({ target }) => void read(target)}
    />
  );
}
