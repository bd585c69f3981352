<!-- @component Over a group that this desk is not in, so that its silence is not taken for calm. -->
<script lang="ts">
  import type { GroupView } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import { affiliationLooks, explainOutside, isOutside } from '../../format/affiliation';
  import Banner from '../../shell/Banner.svelte';
  import { Action } from '../../state/queries/action.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { t } from '../../words/catalogue.svelte';
  import { describeProblem } from '../../words/problems';

  let { group }: { group: GroupView } = $props();
  const desk = getDesk();
  const joining = new Action();
  const { icon, word } = $derived(affiliationLooks()[group.affiliation]);

  function join() {
    // The bar goes once the server answers, and would take the focus with it.
    desk.navigation.composerWanted = true;
    return joining.run(() => desk.affiliate(group.id, true));
  }
</script>

{#if isOutside(group)}
  <div role="group" aria-label={t('affiliation-not-in-this-group')}>
    <Banner {icon}>
      <strong>{word}.</strong>
      {t('affiliation-this-group-messages-and-alerts')}
      {describeProblem(joining.problem) ?? explainOutside(group)}
      {#snippet action()}
        <Button small busy={joining.busy} onclick={join}>{t('affiliation-join')}</Button>
      {/snippet}
    </Banner>
  </div>
{/if}
