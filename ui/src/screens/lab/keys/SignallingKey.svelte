<!-- @component Has the lab give a user's clients a new signalling key. -->
<script lang="ts">
  import type { KeyOrder } from '../../../bridge/protocol';
  import Button from '../../../controls/Button.svelte';
  import Hint from '../../../controls/Hint.svelte';
  import Select from '../../../controls/Select.svelte';
  import Setting from '../../../controls/Setting.svelte';
  import Warning from '../../../controls/Warning.svelte';
  import { formatSecond } from '../../../format/time';
  import { getDesk } from '../../../state/desk.svelte';
  import { Action } from '../../../state/queries/action.svelte';
  import { t } from '../../../words/catalogue.svelte';

  let { onorder }: { onorder: (order: KeyOrder) => Promise<void> } = $props();
  const desk = getDesk();
  const giving = new Action();

  let user = $state(desk.view.user);
  let outcome = $state<string | null>(null);

  const users = $derived([
    { value: desk.view.user, label: t('common-this-desk') },
    ...desk.directory.userIds.map((value) => ({ value, label: desk.directory.userName(value) })),
  ]);

  function give() {
    if (giving.busy) return;
    outcome = null;
    const name = desk.directory.mention(user);
    void giving.run(async () => {
      await onorder({ order: 'new-signalling-key', user });
      outcome = t('protection-csk-sent', { user: name, time: formatSecond(Date.now()) });
    });
  }
</script>

<div class="stack card" role="group" aria-label={t('protection-csk')}>
  <Setting name={t('protection-csk')} text={t('protection-csk-purpose')}>
    <Select label={t('protection-whose-key')} options={users} bind:value={user} />
    <Button onclick={give}>{t('protection-give-new-key')}</Button>
  </Setting>
  <Warning problem={giving.problem} />
  <Hint message={outcome} />
</div>

<style>
  div {
    padding: var(--space-3) var(--space-4);
  }
</style>
