<script lang="ts">
  import Warning from '../../controls/Warning.svelte';
  import LeavingDialog from '../../screens/emergencies/LeavingDialog.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { emergencies } from '../../state/emergencies.svelte';
  import { t } from '../../words/catalogue.svelte';
  import Sentence from '../../words/Sentence.svelte';

  let { onclose }: { onclose: () => void } = $props();
  const desk = getDesk();

  const waiting = $derived(desk.outbox.items.length);
</script>

<LeavingDialog
  title={t('off-network-go-off-network-question')}
  verb={t('off-network-go-off-network')}
  onconfirm={() => desk.setOffNetwork(true)}
  {onclose}
>
  <p>{t('off-network-desk-leaves-server-until-you')}</p>
  <p>
    <Sentence key="off-network-anyone-nearby-can-use-any-name"
      >{#snippet emphasis()}<strong>{t('off-network-only-nearby-alerts-and')}</strong
        >{/snippet}</Sentence
    >
  </p>
  {#if waiting > 0}
    <p>{t('off-network-count-items-in-outbox-will', { count: waiting })}</p>
  {/if}
  <Warning message={emergencies.ownEmergency ? t('off-network-you-are-in-emergency') : null} />
</LeavingDialog>
