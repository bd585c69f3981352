<!-- @component Over a group that this desk is not in, so that its silence is not taken for calm. -->
<script lang="ts">
  import type { GroupView } from '../bridge/protocol';
  import Button from '../controls/Button.svelte';
  import { AFFILIATION_LOOKS, explainOutside, isOutside } from '../format/affiliation';
  import Banner from '../shell/Banner.svelte';
  import { Action } from '../state/action.svelte';
  import { getDesk } from '../state/desk.svelte';

  let { group }: { group: GroupView } = $props();
  const desk = getDesk();
  const joining = new Action();
  const { icon, word } = $derived(AFFILIATION_LOOKS[group.affiliation]);

  function join() {
    // The bar goes once the server answers, and would take the focus with it.
    desk.navigation.composerWanted = true;
    return joining.run(() => desk.affiliate(group.id, true));
  }
</script>

{#if isOutside(group)}
  <div role="group" aria-label="Not in this group">
    <Banner {icon}>
      <strong>{word}.</strong>
      This group’s messages and alerts do not reach you.
      {joining.problem?.message ?? explainOutside(group)}
      {#snippet action()}
        <Button small busy={joining.busy} onclick={join}>Join</Button>
      {/snippet}
    </Banner>
  </div>
{/if}
