import { existsSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const DEFAULT_BIN_DIR = fileURLToPath(new URL('../../../target/debug', import.meta.url));
/** The headless shell draws no browser around each page, which saves much of a test's cost. */
const CHROMIUM_NAMES = ['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome'];
const SUFFIX = process.platform === 'win32' ? '.exe' : '';

export type Product = 'mcdata' | 'mcdata-console' | 'examples/empty_window';

/** One of the product's programs, from the folder that MCDATA_BIN_DIR names. */
export function productPath(name: Product): string {
  const file = path.resolve(process.env.MCDATA_BIN_DIR ?? DEFAULT_BIN_DIR, name + SUFFIX);
  if (!existsSync(file)) throw new Error(`${file} is missing. Build it, or set MCDATA_BIN_DIR.`);
  return file;
}

/** MCDATA_CHROMIUM, or the first on PATH. With neither, Playwright looks for its own. */
export function chromiumPath(): string | undefined {
  const folders = process.env.PATH?.split(path.delimiter) ?? [];
  const candidates = CHROMIUM_NAMES.flatMap((name) =>
    folders.map((folder) => path.join(folder, name + SUFFIX)),
  );
  return process.env.MCDATA_CHROMIUM ?? candidates.find((file) => existsSync(file));
}
