<script lang="ts">
  import { getDesk } from '../../state/desk.svelte';
  import { t } from '../../words/catalogue.svelte';
  import SignOutDialog from './SignOutDialog.svelte';

  let { onclose }: { onclose: () => void } = $props();
  const desk = getDesk();
</script>

<SignOutDialog verb={t('common-log-off')} command={{ command: 'log-off' }} {onclose}>
  <p>
    {#if desk.view.signs_in}
      {t('settings-this-computer-forgets-your-sign')}
    {:else}
      {t('settings-this-computer-forgets-access-token')}
    {/if}
  </p>
</SignOutDialog>
