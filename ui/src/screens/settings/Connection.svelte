<script lang="ts">
  import LogOut from '@lucide/svelte/icons/log-out';
  import type { Session } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import Setting from '../../controls/Setting.svelte';
  import ProfileEditor from '../../features/profile/ProfileEditor.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { t } from '../../words/catalogue.svelte';
  import LinkFacts from './LinkFacts.svelte';
  import SignOutDialog from './SignOutDialog.svelte';

  let { current }: { current: Session } = $props();
  const desk = getDesk();

  let editing = $state(false);
  let leaving = $state(false);

  const builtIn = $derived(desk.onBuiltInLab);
  const leave = $derived(builtIn ? t('settings-leave-simulation') : t('settings-sign-out'));
</script>

<Setting
  name={builtIn ? t('settings-built-in-lab') : t('settings-signed-in')}
  text="{desk.view.name} · {desk.view.user}"
>
  {#if current.fixed}
    <p class="caption">{t('settings-profile-was-given-at-start')}</p>
  {:else}
    {#if !builtIn && current.saved_profile}
      <Button aria-expanded={editing} onclick={() => (editing = !editing)}
        >{t('common-edit-connection')}</Button
      >
    {/if}
    <Button icon={LogOut} onclick={() => (leaving = true)}>{leave}</Button>
  {/if}
</Setting>

{#if desk.view.off_network}
  {@const { address } = desk.view.off_network}
  <Setting
    name={t('common-off-network')}
    text={address ? t('settings-listening-on-address', { address }) : t('settings-not-listening')}
  />
{:else if desk.live && desk.view.hears_broadcast}
  <Setting name={t('common-broadcast')} text={t('settings-this-desk-hears-network-broadcast')} />
{/if}

{#if editing}
  <ProfileEditor
    saved={current.saved_profile}
    name={current.profiles.find((profile) => profile.current)?.name}
    submitLabel={t('common-save-and-connect')}
    onconnected={() => (editing = false)}
  />
{/if}
{#if !builtIn}
  {#if !desk.offNetwork}<LinkFacts />{/if}
  <Setting name={t('common-log-off')} text={t('settings-signs-out')}>
    <Button onclick={() => (desk.navigation.dialog = 'log-off')}>{t('common-log-off')}</Button>
  </Setting>
{/if}

{#if leaving}
  <SignOutDialog verb={leave} command={{ command: 'sign-out' }} onclose={() => (leaving = false)} />
{/if}
