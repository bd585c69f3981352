import { singleFlight } from '../state/queries/single-flight';
import { t } from '../words/catalogue.svelte';
import {
  deskUnreachable,
  isProblem,
  localProblem,
  noAccess,
  ProblemError,
  toProblem,
} from './problem';
import type { Command, Event, LocalFile, Reply } from './protocol';
import { Siren } from './siren';
import type { DropWatcher, FileSource, Side, Subscriber, Transport } from './transport';

const TOKEN_KEY = 'mcdata-token';
const RECONNECT_MS = 1000;
const PULSE_MS = 2000;
const SILENCE_MS = 8000;
const SIDE_FEATURES = 'popup,width=1280,height=720';
const MAY_CHANGE_THE_SOUND: Event['event'][] = ['emergencies-changed', 'session-changed', 'missed'];

const sideWindows = new Map<Side, Window>();

/** Talks to `mcdata serve` over its loopback HTTP and WebSocket API. */
export function browserTransport(): Transport {
  claimToken();
  // Pasting a new address into this tab changes only the fragment, which reloads nothing.
  addEventListener('hashchange', () => {
    if (claimToken()) location.reload();
  });

  const siren = new Siren();

  return {
    execute,
    subscribe: (subscriber) => subscribe(withSiren(subscriber, siren)),
    testSound: (sound) => siren.playOnce(sound),
    isMuted: () => siren.isMuted,
    pickFiles,
    pastedFiles: ({ files }) => Promise.resolve(Array.from(files, adopt)),
    watchDrops,
    openWindow,
    raiseMainWindow,
    files: {
      kind: 'copy',
      async download(item) {
        // A link tells the page of no failure, so the file is first asked for and let go.
        await (await request(`/api/files/${item}`)).body?.cancel();
        const link = document.createElement('a');
        link.href = withToken(`/api/files/${item}`);
        link.download = '';
        link.click();
      },
    },
  };
}

/** Moves a token out of the address, where it would be bookmarked and seen over a shoulder. */
function claimToken(): boolean {
  const given = new URLSearchParams(location.hash.slice(1)).get('token');
  if (given === null) return false;
  sessionStorage.setItem(TOKEN_KEY, given);
  history.replaceState(null, '', location.pathname + location.search);
  return true;
}

function encodedToken(): string {
  return encodeURIComponent(sessionStorage.getItem(TOKEN_KEY) ?? '');
}

function withToken(path: string): string {
  return `${path}?token=${encodedToken()}`;
}

async function post(path: string, type: string, body: BodyInit): Promise<unknown> {
  return (await request(path, { method: 'POST', body }, { 'Content-Type': type })).json();
}

async function request(path: string, init?: RequestInit, more?: object): Promise<Response> {
  const headers = { Authorization: `Bearer ${encodedToken()}`, ...more };
  const response = await fetch(path, { ...init, headers }).catch(() => {
    throw new ProblemError(deskUnreachable());
  });
  if (response.ok) return response;
  if (response.status === 401) throw new ProblemError(noAccess());

  const refusal: unknown = await response.json().catch(() => null);
  throw new ProblemError(
    isProblem(refusal)
      ? refusal
      : localProblem(
          'refused',
          t('shell-console-refused-that-http-status', { status: response.status }),
        ),
  );
}

async function execute(command: Command): Promise<Reply> {
  return (await post('/api/command', 'application/json', JSON.stringify(command))) as Reply;
}

function subscribe(subscriber: Subscriber): void {
  const socket = new WebSocket(`ws://${location.host}${withToken('/api/events')}`);
  socket.onopen = () => {
    subscriber.opened();
    void watchPulse(socket, subscriber);
  };
  socket.onmessage = ({ data }: MessageEvent<string>) => {
    subscriber.event(JSON.parse(data) as Event);
  };
  socket.onclose = async () => {
    // A WebSocket hides why it closed. A command tells a refused token from a stopped server.
    const problem = await execute({ command: 'session' }).then(() => deskUnreachable(), toProblem);
    subscriber.lost(problem);
    if (problem.code !== 'no-access') setTimeout(() => subscribe(subscriber), RECONNECT_MS);
  };
}

/** A suspended or hung server keeps its socket open, and would pass for a quiet one. */
async function watchPulse(socket: WebSocket, subscriber: Subscriber): Promise<void> {
  const answer = fetch('/', { method: 'HEAD', cache: 'no-store' }).catch(() => null);
  const silence = new Promise((resolve) => setTimeout(resolve, SILENCE_MS, 'silence'));
  const wasSilent = (await Promise.race([answer, silence])) === 'silence';
  if (wasSilent) subscriber.lost(deskUnreachable());
  await answer;
  if (socket.readyState !== WebSocket.OPEN) return;
  if (wasSilent) subscriber.opened();
  setTimeout(() => void watchPulse(socket, subscriber), PULSE_MS);
}

/** Hears each change before the screens, which batch events on a timer that a background tab slows. */
function withSiren(subscriber: Subscriber, siren: Siren): Subscriber {
  let retry: number | undefined;
  const listen = singleFlight(async () => {
    clearTimeout(retry);
    try {
      const reply = await execute({ command: 'emergencies' });
      if (reply.reply === 'emergencies') siren.ring(reply.value.sound);
    } catch (error) {
      const { code } = toProblem(error);
      if (code === 'not-connected' || code === 'no-access') siren.ring(null);
      else retry = window.setTimeout(() => void listen(), RECONNECT_MS);
    }
  });
  return {
    opened() {
      void listen();
      subscriber.opened();
    },
    event(event) {
      if (MAY_CHANGE_THE_SOUND.includes(event.event)) void listen();
      subscriber.event(event);
    },
    lost: (problem) => subscriber.lost(problem),
  };
}

function adopt(file: File): FileSource {
  const path = `/api/files?name=${encodeURIComponent(file.name)}`;
  return {
    name: file.name,
    size: file.size,
    async locate() {
      await checkReadable(file);
      return (await post(path, 'application/octet-stream', file)) as LocalFile;
    },
  };
}

/** A dropped folder looks like a file, and uploading it fails just as a stopped server does. */
async function checkReadable(file: File): Promise<void> {
  try {
    await file.slice(0, 1).arrayBuffer();
  } catch {
    const advice = t('shell-that-cannot-be-read');
    throw new ProblemError(localProblem('unreadable-file', advice));
  }
}

function pickFiles(several: boolean): Promise<FileSource[]> {
  return new Promise((resolve) => {
    const input = document.createElement('input');
    input.type = 'file';
    input.multiple = several;
    input.onchange = input.oncancel = () => resolve(Array.from(input.files ?? [], adopt));
    input.click();
  });
}

function openWindow(side: Side): Promise<void> {
  const earlier = sideWindows.get(side);
  const opened =
    earlier?.closed === false
      ? earlier
      : open(`?window=${side}#token=${encodedToken()}`, `mcdata-${side}`, SIDE_FEATURES);
  if (!opened) return refuse('window-blocked', t('shell-browser-blocked-window'));
  sideWindows.set(side, opened);
  opened.focus();
  return Promise.resolve();
}

function raiseMainWindow(): Promise<void> {
  const main = opener as Window | null;
  if (!main || main.closed) return refuse('no-main-window', t('shell-main-window-is-closed'));
  main.focus();
  return Promise.resolve();
}

function refuse(code: string, message: string): Promise<never> {
  return Promise.reject(new ProblemError(localProblem(code, message)));
}

function watchDrops(watcher: DropWatcher): () => void {
  const watching = new AbortController();
  const onFileDrag = (type: 'dragover' | 'dragleave' | 'drop', act: (drag: DragEvent) => void) => {
    const listener = (drag: DragEvent) => {
      if (!drag.dataTransfer?.types.includes('Files')) return;
      drag.preventDefault();
      act(drag);
    };
    addEventListener(type, listener, { signal: watching.signal });
  };

  onFileDrag('dragover', ({ x, y }) => watcher.over({ x, y }));
  onFileDrag('dragleave', ({ relatedTarget }) => {
    if (!relatedTarget) watcher.leave();
  });
  onFileDrag('drop', ({ x, y, dataTransfer }) => {
    watcher.drop({ x, y }, Array.from(dataTransfer?.files ?? [], adopt));
  });
  return () => watching.abort();
}
