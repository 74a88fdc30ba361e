// Hands a file to the browser, to be saved.

/** The browser needs the address until the download has begun, and does not tell when that is. */
const DOWNLOAD_MILLISECONDS = 60_000;

const hearers: ((name: string) => void)[] = [];

export function onDownload(hear: (name: string) => void): void {
  hearers.push(hear);
}

export function download(name: string, content: Uint8Array | Blob): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([content as BlobPart]));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_MILLISECONDS);
  for (const hear of hearers) hear(name);
}
