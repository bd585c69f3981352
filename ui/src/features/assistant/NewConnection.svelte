<!-- @component The three ways to a new profile: an address, a file, or every detail by hand. -->
<script lang="ts">
  import PenLine from '@lucide/svelte/icons/pen-line';
  import type { SavedProfile } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import { claimFocus } from '../../controls/claim-focus';
  import Field from '../../controls/Field.svelte';
  import { freeName } from '../profile/profile-names';
  import ProfileEditor from '../profile/ProfileEditor.svelte';
  import ProfileImport from '../profile/ProfileImport.svelte';
  import { assistant } from '../../state/assistant.svelte';
  import { t } from '../../words/catalogue.svelte';
  import AddressForm from './AddressForm.svelte';

  let { profiles, onconnected }: { profiles: SavedProfile[]; onconnected: () => void } = $props();
  let byHand = $state(false);

  // With no name, a form or a file would replace a profile that is already saved.
  const name = $derived(assistant.name.trim() || freeName(profiles));
</script>

{#snippet nameField()}
  {#if profiles.length > 0}
    <Field
      label={t('assistant-profile-name-optional')}
      hint={t('assistant-tells-it-from-your-other-profiles')}
      bind:value={assistant.name}
    />
  {/if}
{/snippet}

{#if byHand}
  <h1 class="page-title" tabindex="-1" {@attach claimFocus}>
    {t('assistant-connect-with-details-by-hand')}
  </h1>
  {@render nameField()}
  <ProfileEditor saved={null} {name} submitLabel={t('assistant-connect')} {onconnected} />
{:else}
  <div>
    <h1 class="page-title">{t('common-connect-to-network')}</h1>
    <p class="muted">{t('assistant-give-its-address')}</p>
  </div>
  <AddressForm>{@render nameField()}</AddressForm>
  <div class="others rule-above">
    <ProfileImport
      text={t('assistant-were-you-given-something-else')}
      {name}
      onimported={onconnected}
    >
      <Button icon={PenLine} onclick={() => (byHand = true)}
        >{t('assistant-enter-details-by-hand')}</Button
      >
    </ProfileImport>
  </div>
{/if}

<style>
  .others {
    padding-top: var(--space-4);
  }
</style>
