<script lang="ts">
  import Siren from '@lucide/svelte/icons/siren';
  import { tell } from '../../bridge';
  import type { GroupId } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import ConfirmDialog from '../../controls/ConfirmDialog.svelte';
  import DeniedButton from '../../controls/DeniedButton.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { t } from '../../words/catalogue.svelte';
  import Sentence from '../../words/Sentence.svelte';

  let { group }: { group: GroupId } = $props();

  const desk = getDesk();
  let asking = $state(false);

  const name = $derived(desk.directory.groupName(group));
  const denial = $derived(desk.denied({ kind: 'group', id: group }).alert);
</script>

{#if denial}
  <DeniedButton
    worded
    label={t('emergencies-raise-alert')}
    icon={Siren}
    placement="below-end"
    reason={denial}
  />
{:else}
  <Button variant="quiet" icon={Siren} onclick={() => (asking = true)}
    >{t('emergencies-raise-alert')}</Button
  >
{/if}
{#if asking}
  <ConfirmDialog
    emergency
    about={group}
    title={t('emergencies-raise-emergency-alert-on-name', { name })}
    verb={t('emergencies-raise-the-alert')}
    onconfirm={() => tell({ command: 'raise-alert', group, alias: desk.alias })}
    onclose={() => (asking = false)}
  >
    <p>
      {#if desk.offNetwork}<Sentence
          key="off-network-those-nearby-told-of-alert"
          names={{ name }}
        />{:else}<Sentence
          key="emergencies-everyone-told-of-alert"
          args={{ located: !!desk.view.position }}
          names={{ name }}
        />{/if}
    </p>
    <Warning message={desk.linked ? null : t('emergencies-there-is-no-link')} />
  </ConfirmDialog>
{/if}
