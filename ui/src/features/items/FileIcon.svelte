<script lang="ts">
  import type { LucideIcon } from '@lucide/svelte';
  import FileIcon from '@lucide/svelte/icons/file';
  import FileArchive from '@lucide/svelte/icons/file-archive';
  import FileImage from '@lucide/svelte/icons/file-image';
  import FilePlay from '@lucide/svelte/icons/file-play';
  import FileSpreadsheet from '@lucide/svelte/icons/file-spreadsheet';
  import FileText from '@lucide/svelte/icons/file-text';

  const KINDS: [RegExp, LucideIcon][] = [
    [/\.(png|jpe?g|gif|webp|heic|svg|tiff?)$/i, FileImage],
    [/\.(pdf|txt|md|docx?|odt|rtf)$/i, FileText],
    [/\.(csv|xlsx?|ods)$/i, FileSpreadsheet],
    [/\.(mp4|mov|mkv|webm|mp3|wav|ogg|m4a)$/i, FilePlay],
    [/\.(zip|gz|7z|tar|xz)$/i, FileArchive],
  ];

  let { name }: { name: string } = $props();
  const Icon = $derived(KINDS.find(([pattern]) => pattern.test(name))?.[1] ?? FileIcon);
</script>

<span><Icon /></span>

<style>
  span {
    --icon-size: 1.125rem;
    display: grid;
    flex: none;
    place-items: center;
    width: 2.25rem;
    height: 2.25rem;
    border-radius: var(--radius);
    background: var(--accent-soft);
    box-shadow: inset 0 0 0 1px var(--line);
    color: var(--accent-ink);
  }
</style>
