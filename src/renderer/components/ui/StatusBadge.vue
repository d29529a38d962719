<script setup lang="ts">
import type { RunStatus } from '../../../solver/types.ts'
import { STATUSES } from '../../lib/status.ts'

defineProps<{ status: RunStatus }>()
</script>

<template>
  <span class="badge" :data-tone="STATUSES[status].tone" :title="STATUSES[status].meaning">
    <component :is="STATUSES[status].icon" :class="{ spin: status === 'running' }" />{{ status }}
  </span>
</template>
