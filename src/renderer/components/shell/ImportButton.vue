<script setup lang="ts">
import { FileInput } from '@lucide/vue'
import { useExchange } from '../../composables/useExchange.ts'

const { chooseAndImport } = useExchange()
</script>

<template>
  <button
    type="button"
    class="button"
    title="Runs and studies from an export or another archive"
    @click="chooseAndImport"
  >
    <FileInput /> Import…
  </button>
</template>
