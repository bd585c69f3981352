<script lang="ts">
  import { getDesk } from '../../state/desk.svelte';
  import { session } from '../../state/session.svelte';
  import { t } from '../../words/catalogue.svelte';
  import SignOutDialog from './SignOutDialog.svelte';

  let { onclose }: { onclose: () => void } = $props();
  const desk = getDesk();

  // A profile that was given at start is not among the saved ones.
  const profile = $derived(
    session.current?.fixed ? undefined : session.current?.profiles.find(({ current }) => current),
  );
  const secretRemains = $derived(profile?.keeps_secrets ?? !desk.view.signs_in);
</script>

<SignOutDialog verb={t('common-log-off')} command={{ command: 'log-off' }} {onclose}>
  <p>
    {#if desk.view.signs_in}
      {t('settings-this-computer-forgets-your-sign')}
    {:else if !secretRemains}
      {t('settings-this-computer-forgets-access-token')}
    {/if}
    {#if secretRemains}{t('settings-secret-remains')}{/if}
  </p>
</SignOutDialog>
