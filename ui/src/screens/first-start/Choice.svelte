<script lang="ts">
  import type { LucideIcon } from '@lucide/svelte';
  import type { Snippet } from 'svelte';

  interface Props {
    icon: LucideIcon;
    title: string;
    text: string;
    children: Snippet;
  }

  let { icon: Icon, title, text, children }: Props = $props();
</script>

<section>
  <span><Icon /></span>
  <h2>{title}</h2>
  <p>{text}</p>
  {@render children()}
</section>

<style>
  section {
    display: flex;
    flex-direction: column;
    gap: var(--space-2);
    padding: var(--space-6);
    border: 1px solid var(--line);
    border-radius: var(--radius-lg);
    background: var(--surface);
  }

  span {
    --icon-size: 1.25rem;
    display: flex;
    align-self: start;
    margin-bottom: var(--space-1);
    padding: var(--space-2);
    border-radius: var(--radius);
    background: var(--accent-soft);
    color: var(--accent-ink);
  }

  h2 {
    font-size: var(--text-lg);
    overflow-wrap: anywhere;
  }

  p {
    flex: 1;
    margin-bottom: var(--space-3);
    color: var(--ink-muted);
  }
</style>
