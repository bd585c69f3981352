import type { Command, Event, ItemKey, LocalFile, Problem, Reply, Sound } from './protocol';

/** A file that the user picked, dropped or pasted, before the desk has looked at it. */
export interface FileSource {
  name: string;
  /** Null where only the desk can tell. */
  size: number | null;
  /** Absent for octets that the desk has yet to be given. */
  path?: string;
  locate(): Promise<LocalFile>;
}

export interface Subscriber {
  /** Events flow from now on. Whatever was loaded earlier may be stale. */
  opened(): void;
  event(event: Event): void;
  lost(problem: Problem): void;
}

/** In CSS pixels, from the top left of the page. */
export interface Point {
  x: number;
  y: number;
}

export interface DropWatcher {
  over(point: Point): void;
  leave(): void;
  drop(point: Point, files: FileSource[]): void;
}

/** What the user can do with an item's file: a window reaches the disk, a browser gets a copy. */
export type FileAccess =
  | { kind: 'disk'; open(item: ItemKey): Promise<void>; reveal(item: ItemKey): Promise<void> }
  | { kind: 'copy'; download(item: ItemKey): Promise<void> };

/** The desktop's dialogs. Each gives null if the user backs out. */
export interface PathChooser {
  /** Where to put a new file or folder, for which `name` is suggested. */
  chooseNew(name: string): Promise<string | null>;
  chooseFile(title: string): Promise<string | null>;
  chooseFolder(): Promise<string | null>;
}

/** What a second window shows. */
export type Side = 'history' | 'map';

/** Whether the console starts when this account logs in to the computer. */
export interface LoginEntry {
  isOn(): Promise<boolean>;
  set(on: boolean): Promise<void>;
}

/** All that differs between the desktop window and a browser. */
export interface Transport {
  execute: (command: Command) => Promise<Reply>;
  subscribe(subscriber: Subscriber): void;
  /** Gives none if the user backs out. */
  pickFiles(several: boolean): Promise<FileSource[]>;
  /** The files in a paste, if any. Call it while the paste is being handled. */
  pastedFiles(clipboard: DataTransfer): Promise<FileSource[]>;
  /** Returns a function that stops watching. */
  watchDrops(watcher: DropWatcher): () => void;
  files: FileAccess;
  /** Raises the window if it is open already. */
  openWindow(side: Side): Promise<void>;
  raiseMainWindow(): Promise<void>;
  /** Absent in a browser. */
  loginEntry?: LoginEntry;
  /** Absent in a browser, which cannot see the desk's disk. */
  paths?: PathChooser;
  /** Opens the page that a checkup waits for in the system's browser. Absent in a browser. */
  openSignIn?: () => Promise<void>;
  /** Plays an alarm's sound once. */
  testSound: (sound: Sound) => Promise<void>;
  /** Whether the browser keeps alarms silent for now. Whatever reads it follows it. Absent in the window. */
  isMuted?: () => boolean;
}
