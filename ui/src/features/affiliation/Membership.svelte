<!-- @component Whether this desk is in a group, and the way in or out. -->
<script lang="ts">
  import type { GroupView } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import { keepingPlace } from '../../controls/keep-place';
  import Warning from '../../controls/Warning.svelte';
  import LeavingDialog from '../../screens/emergencies/LeavingDialog.svelte';
  import { isOutside } from '../../format/affiliation';
  import { Action } from '../../state/queries/action.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { t } from '../../words/catalogue.svelte';
  import Sentence from '../../words/Sentence.svelte';
  import AffiliationWord from './AffiliationWord.svelte';

  let { group }: { group: GroupView } = $props();
  const desk = getDesk();
  const joining = new Action();
  let leaving = $state(false);

  const name = $derived(desk.directory.groupName(group.id));
  // The server may hold the desk in a group that it has not asked for.
  const isIn = $derived(group.affiliation === 'affiliated' || group.affiliation === 'affiliating');

  function join() {
    return joining.run(() => desk.affiliate(group.id, true));
  }
</script>

<div class="flex-row gap-1" role="group" aria-label={t('affiliation-membership')}>
  <div class="fill" role="status"><AffiliationWord {group} --word-size="var(--text-md)" /></div>
  {#if !isIn && (!group.wanted || isOutside(group))}
    <Button small busy={joining.busy} onclick={keepingPlace(join)}>{t('affiliation-join')}</Button>
  {/if}
  {#if isIn || group.wanted}<Button small onclick={() => (leaving = true)}
      >{t('affiliation-leave')}</Button
    >{/if}
</div>
<Warning problem={group.affiliation === 'affiliated' ? null : joining.problem} />

{#if leaving}
  <LeavingDialog
    title={t('affiliation-leave-name', { name })}
    verb={t('affiliation-leave-group')}
    group={group.id}
    onconfirm={() => desk.affiliate(group.id, false)}
    onclose={() => (leaving = false)}
  >
    <p>
      <Sentence key="affiliation-its-messages"
        >{#snippet emphasis()}<strong>{t('affiliation-emergency-alerts')}</strong
          >{/snippet}</Sentence
      >
    </p>
  </LeavingDialog>
{/if}
