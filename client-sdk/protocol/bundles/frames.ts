/** Writes the frames of a bundle (see `bundle.ts`). The web page uses it too, so nothing here needs Node. */

export const BUNDLE_TYPE = 'application/vnd.mud.bundle';

export const LAST_FRAME = new Uint8Array(8);

export interface BlobFile {
  path: string;
  content: Blob;
}

/** One of a path's contents, which is null if the file is gone. */
export interface BlobPart {
  path: string;
  part?: string;
  content: Blob | null;
}

const UTF8 = new TextEncoder();

/** Returns the start of a frame: its two lengths and its header. */
export function frameStart(header: object, size: number): Uint8Array<ArrayBuffer> {
  const text = UTF8.encode(JSON.stringify(header));
  const start = new Uint8Array(8 + text.length);
  const lengths = new DataView(start.buffer);
  lengths.setUint32(0, text.length);
  lengths.setUint32(4, size);
  start.set(text, 8);
  return start;
}

export function messageFrame(message: unknown): Uint8Array<ArrayBuffer>[] {
  const bytes = UTF8.encode(JSON.stringify(message));
  return [frameStart({}, bytes.length), bytes];
}

/** Encodes a bundle as a compressed blob, since a browser cannot stream a request over HTTP/1.1. */
export function bundleAsBlob(message: unknown, files: BlobPart[]): Promise<Blob> {
  const frames = files.flatMap(({ path, part, content }) => [
    frameStart({ path, part, gone: content === null || undefined }, content?.size ?? 0),
    content ?? '',
  ]);
  const plain = new Blob([...messageFrame(message), ...frames, LAST_FRAME]);
  return new Response(plain.stream().pipeThrough(new CompressionStream('gzip'))).blob();
}
