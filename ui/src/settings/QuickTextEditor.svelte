<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import XIcon from '@lucide/svelte/icons/x';
  import Button from '../controls/Button.svelte';

  let { texts, onchange }: { texts: string[]; onchange: (texts: string[]) => void } = $props();
  let typed = $state('');

  function add(event: SubmitEvent) {
    event.preventDefault();
    const text = typed.trim();
    if (!texts.includes(text)) onchange([...texts, text]);
    typed = '';
  }
</script>

{#if texts.length > 0}
  <ul>
    {#each texts as text, index (index)}
      <li>
        <bdi>{text}</bdi>
        <Button
          small
          variant="quiet"
          icon={XIcon}
          label="Remove “{text}”"
          onclick={() => onchange(texts.toSpliced(index, 1))}
        />
      </li>
    {/each}
  </ul>
{/if}
<form onsubmit={add}>
  <input
    class="input"
    dir="auto"
    aria-label="New quick text"
    placeholder="A text that you send often"
    bind:value={typed}
  />
  <Button type="submit" icon={Plus} disabled={typed.trim() === ''}>Add</Button>
</form>

<style>
  ul,
  form {
    display: flex;
    gap: var(--space-2);
  }

  ul {
    flex-wrap: wrap;
  }

  li {
    display: flex;
    align-items: center;
    gap: var(--space-1);
    padding-left: var(--space-2);
    border: 1px solid var(--line-strong);
    border-radius: var(--radius);
    font-size: var(--text-md);
    overflow-wrap: anywhere;
  }
</style>
