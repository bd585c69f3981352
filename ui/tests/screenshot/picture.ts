import { fileURLToPath } from 'node:url';

/** The window's environment for every picture in the docs. */
export const DARK_AND_LARGE = { GTK_THEME: 'Adwaita:dark', GDK_DPI_SCALE: '1.5' };

export const picture = (name: string) =>
  fileURLToPath(new URL(`../../../docs/images/${name}.png`, import.meta.url));
