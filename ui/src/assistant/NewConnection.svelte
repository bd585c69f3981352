<!-- @component The three ways to a new profile: an address, a file, or every detail by hand. -->
<script lang="ts">
  import PenLine from '@lucide/svelte/icons/pen-line';
  import type { SavedProfile } from '../bridge/protocol';
  import Button from '../controls/Button.svelte';
  import { claimFocus } from '../controls/claim-focus';
  import Field from '../controls/Field.svelte';
  import { freeName } from '../profile/profile-names';
  import ProfileEditor from '../profile/ProfileEditor.svelte';
  import ProfileImport from '../profile/ProfileImport.svelte';
  import { assistant } from '../state/assistant.svelte';
  import AddressForm from './AddressForm.svelte';

  let { profiles, onconnected }: { profiles: SavedProfile[]; onconnected: () => void } = $props();
  let byHand = $state(false);

  // With no name, a form or a file would replace a profile that is already saved.
  const name = $derived(assistant.name.trim() || freeName(profiles));
</script>

{#snippet nameField()}
  {#if profiles.length > 0}
    <Field
      label="Profile name (optional)"
      hint="Tells it from your other profiles. Each keeps its own messages and history."
      bind:value={assistant.name}
    />
  {/if}
{/snippet}

{#if byHand}
  <h1 tabindex="-1" {@attach claimFocus}>Connect with the details by hand</h1>
  {@render nameField()}
  <ProfileEditor saved={null} {name} submitLabel="Connect" {onconnected} />
{:else}
  <div>
    <h1>Connect to a network</h1>
    <p>Give its address, then sign in. Your groups and permissions come from the network.</p>
  </div>
  <AddressForm>{@render nameField()}</AddressForm>
  <div class="others">
    <ProfileImport text="Were you given something else?" {name} onimported={onconnected}>
      <Button icon={PenLine} onclick={() => (byHand = true)}>Enter the details by hand</Button>
    </ProfileImport>
  </div>
{/if}

<style>
  h1 {
    outline: none;
    font-size: var(--text-xl);
  }

  p {
    color: var(--ink-muted);
  }

  .others {
    padding-top: var(--space-4);
    border-top: 1px solid var(--line);
  }
</style>
