import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig, type Plugin } from 'vite';

/**
 * Svelte wraps a component that is given a `--property` in an element with a style attribute, which
 * the content security policy forbids. base.css has the same rule instead.
 */
const wrappersWithoutStyle: Plugin = {
  name: 'wrappers-without-style',
  enforce: 'post',
  transform: (code, id) =>
    id.endsWith('.svelte')
      ? code.replaceAll('<svelte-css-wrapper style="display: contents">', '<svelte-css-wrapper>')
      : null,
};

export default defineConfig({
  plugins: [svelte(), wrappersWithoutStyle],
  build: {
    target: ['es2022', 'safari16'],
    // The content security policy allows no font from a data URL.
    assetsInlineLimit: 0,
  },
});
