<script setup lang="ts">
import { Signpost } from '@lucide/vue'
import EmptyState from '../components/ui/EmptyState.vue'
import PageFrame from '../components/ui/PageFrame.vue'
</script>

<template>
  <PageFrame title="Not found">
    <EmptyState :icon="Signpost" title="No view has this address">
      Check the address, or look for the run in the table.
      <template #actions><RouterLink to="/runs" class="button primary">Go to the runs</RouterLink></template>
    </EmptyState>
  </PageFrame>
</template>
