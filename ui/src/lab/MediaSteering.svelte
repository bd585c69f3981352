<!-- @component Makes a unit start something that lasts: a long transfer, or a session. -->
<script lang="ts">
  import Radio from '@lucide/svelte/icons/radio';
  import Video from '@lucide/svelte/icons/video';
  import type { Action, GroupId, LabPath } from '../bridge/protocol';
  import Button from '../controls/Button.svelte';
  import Select from '../controls/Select.svelte';
  import Steering from './Steering.svelte';

  const PATHS: { value: LabPath; label: string }[] = [
    { value: 'media', label: 'Media plane (MSRP)' },
    { value: 'http', label: 'Upload (HTTP)' },
  ];

  interface Props {
    online: boolean;
    /** Null for this desk alone. */
    group: GroupId | null;
    /** The destination, by name. */
    where: string;
    carryOut: (order: Action) => Promise<void>;
  }

  let { online, group, where, carryOut }: Props = $props();
  let via = $state<LabPath>('media');
</script>

<Steering
  name="Recording"
  text="3 MB, and about 40 s by MSRP. If warned, it asks for more time."
  {carryOut}
>
  {#snippet children(steer)}
    <Select label="Path of the recording" options={PATHS} bind:value={via} />
    <Button
      icon={Video}
      disabled={!online || group === null}
      onclick={() =>
        group && steer({ action: 'send-recording', group, via }, `Began a recording to ${where}`)}
    >
      Send a recording
    </Button>
  {/snippet}
</Steering>

<Steering name="Live session" text="An SDS session on the media plane." {carryOut}>
  {#snippet children(steer)}
    <Button
      icon={Radio}
      disabled={!online}
      onclick={() => steer({ action: 'start-session', group }, `Opened a session with ${where}`)}
    >
      Start a session
    </Button>
  {/snippet}
</Steering>
