import { invoke } from '@tauri-apps/api/core';
import { getCurrentWebview } from '@tauri-apps/api/webview';
import { t } from '../words/catalogue.svelte';
import { fileAt } from './file-at';
import { toProblem } from './problem';
import type { Command, Event, LocalFile, Reply } from './protocol';
import type { DropWatcher, FileSource, Point, Subscriber, Transport } from './transport';

/** Talks to the desktop shell over Tauri's IPC. */
export function tauriTransport(): Transport {
  return {
    execute,
    subscribe,
    pickFiles,
    pastedFiles,
    watchDrops,
    testSound: (sound) => invoke('test_sound', { sound }),
    openSignIn: () => invoke('open_sign_in'),
    openWindow: (side) => invoke('open_window', { side }),
    raiseMainWindow: () => invoke('raise_main_window'),
    loginEntry: {
      isOn: () => invoke('starts_at_login'),
      set: (on) => invoke('set_start_at_login', { on }),
    },
    paths: {
      chooseNew: (name) => invoke('choose_save_path', { name }),
      chooseFile,
      chooseFolder: () => invoke('choose_folder'),
    },
    files: {
      kind: 'disk',
      open: (item) => invoke('open_file', { item }),
      reveal: (item) => invoke('reveal_file', { item }),
    },
  };
}

function execute(command: Command): Promise<Reply> {
  return invoke('execute', { command });
}

function subscribe(subscriber: Subscriber): void {
  follow(subscriber).catch((error: unknown) => subscriber.lost(toProblem(error)));
}

/** Asking is also the page's sign of life: the shell loads it again if this ever stops. */
async function follow(subscriber: Subscriber): Promise<never> {
  await invoke('subscribe');
  subscriber.opened();
  for (;;) for (const event of await invoke<Event[]>('next_events')) subscriber.event(event);
}

const atPath = (path: string) => fileAt(path, execute);

function chooseFile(title: string): Promise<string | null> {
  return invoke('pick_file', { title });
}

async function pickFiles(several: boolean): Promise<FileSource[]> {
  const title = t('composer-choose-file-to-send');
  const paths = several
    ? await invoke<string[]>('pick_files', { title })
    : [await chooseFile(title)];
  return paths.filter((path) => path !== null).map(atPath);
}

function adopt(file: File): FileSource {
  const headers = { 'x-file-name': encodeURIComponent(file.name) };
  return {
    name: file.name,
    size: file.size,
    async locate() {
      const octets = new Uint8Array(await file.arrayBuffer());
      return invoke<LocalFile>('stage_file', octets, { headers });
    },
  };
}

async function pastedFiles({ files, types }: DataTransfer): Promise<FileSource[]> {
  if (files.length > 0) return Array.from(files, adopt);

  // WebKitGTK hides the paths of files that were copied in a file manager.
  if (types.includes('text/uri-list')) return (await invoke<string[]>('copied_files')).map(atPath);
  if (types.length > 0) return [];

  // WebKitGTK shows a pasted image as an empty paste, but gives it up when asked directly.
  const items = await navigator.clipboard.read().catch(() => []);
  const image = await items.find((item) => item.types.includes('image/png'))?.getType('image/png');
  return image ? [adopt(new File([image], 'image.png'))] : [];
}

/** Tauri calls every drag position physical, but GTK and AppKit give it logical ones. */
function toPage({ x, y }: Point): Point {
  const scale = navigator.userAgent.includes('Windows') ? devicePixelRatio : 1;
  return { x: x / scale, y: y / scale };
}

function watchDrops(watcher: DropWatcher): () => void {
  const listening = getCurrentWebview().onDragDropEvent(({ payload }) => {
    if (payload.type === 'leave') watcher.leave();
    else if (payload.type === 'drop')
      watcher.drop(toPage(payload.position), payload.paths.map(atPath));
    else watcher.over(toPage(payload.position));
  });
  return () => void listening.then((unlisten) => unlisten());
}
