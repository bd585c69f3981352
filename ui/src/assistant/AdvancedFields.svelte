<!-- @component What only some networks need, beside their address. -->
<script lang="ts">
  import Field from '../controls/Field.svelte';
  import PathField from '../controls/PathField.svelte';
  import { assistant } from '../state/assistant.svelte';
</script>

<fieldset aria-label="Advanced">
  <p class="caption">
    Fill in only what the administrator gave you. Certificates and keys are PEM files.
  </p>
  <PathField kind="file" label="Certificate authority file" bind:value={assistant.form.ca_file} />
  <Field
    label="Sign-in client ID"
    placeholder="mcdata-console"
    bind:value={assistant.form.client_id}
  />
  <PathField
    kind="file"
    label="Client certificate file"
    bind:value={assistant.form.client_certificate}
  />
  <PathField kind="file" label="Client key file" bind:value={assistant.form.client_key} />
  <Field
    label="SIP proxy"
    placeholder="tls://proxy.mc.example:5061"
    bind:value={assistant.form.proxy}
  />
  <Field label="SIP password" type="password" bind:value={assistant.form.sip_password} />
  <Field
    label="HTTP proxy"
    placeholder="http://proxy.mc.example:3128"
    bind:value={assistant.form.http_proxy}
  />
</fieldset>

<style>
  fieldset {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: var(--space-2) var(--space-4);
    padding: var(--space-3);
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--panel);
  }

  p {
    grid-column: 1 / -1;
  }
</style>
