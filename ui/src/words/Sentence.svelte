<!-- @component A message that holds markup. Each snippet fills the variable of its name. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { t, type Args } from './catalogue.svelte';

  const MARK = '\0';

  interface Props {
    key: string;
    args?: Args;
    /** Text from the network, which is kept from reordering the sentence around it. */
    names?: Record<string, string>;
    [variable: string]: Snippet | Args | string | undefined;
  }

  let { key, args = {}, names = {}, ...snippets }: Props = $props();

  /** Text and the names of variables, by turns. */
  const pieces = $derived.by(() => {
    const variables = { ...args };
    for (const [name, value] of Object.entries(args)) {
      if (typeof value === 'string') variables[name] = value.replaceAll(MARK, '');
    }
    for (const name of Object.keys({ ...names, ...snippets })) variables[name] = MARK + name + MARK;
    return t(key, variables).split(MARK);
  });
</script>

{#each pieces as piece, index (index)}
  {@const snippet = snippets[piece]}
  {#if index % 2 === 0}
    {piece}
  {:else if typeof snippet === 'function'}
    {@render snippet()}
  {:else}
    <bdi class="in-sentence">{names[piece]}</bdi>
  {/if}
{/each}
