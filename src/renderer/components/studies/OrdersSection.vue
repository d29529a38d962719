<script setup lang="ts">
import { computed } from 'vue'
import { orderFigure } from '../../../shared/figures/study.ts'
import { formatBar, roundResult } from '../../../shared/format.ts'
import { ordersTable } from '../../../shared/report/tables.ts'
import { useResource } from '../../composables/useResource.ts'
import { api, read } from '../../lib/api.ts'
import FigureGrid from '../chart/FigureGrid.vue'
import DataTable from '../ui/DataTable.vue'
import NoticeBox from '../ui/NoticeBox.vue'
import PageSection from '../ui/PageSection.vue'
import PendingState from '../ui/PendingState.vue'

const { id } = defineProps<{ id: string }>()
const {
  data: orders,
  error,
  reload,
} = useResource(async () => (await read(api.studies[':id'].orders.$get({ param: { id } }))).orders)

const figures = computed(() =>
  (['macroStep', 'microStep'] as const).map((step) => orderFigure(orders.value?.series ?? [], step)),
)
const finest = computed(() => orders.value?.series.at(-1)?.rows.at(-1)?.runId)
</script>

<template>
  <PageSection title="Orders of convergence">
    <PendingState v-if="error || !orders" what="the orders" :error="error" @retry="reload" />
    <NoticeBox v-else-if="orders.series.length === 0" tone="info">{{ orders.note }}</NoticeBox>
    <template v-else>
      <div v-if="orders.limit" class="card row">
        <div class="grow">
          <h3 class="label">Extrapolated limit</h3>
          <p class="limit number">{{ roundResult(orders.limit.limit, orders.limit.uncertainty).value }}</p>
          <p class="muted">
            The last step moved it by {{ formatBar(orders.limit.uncertainty) }}, which is not an error bar.
            {{ orders.note }}
          </p>
        </div>
        <RouterLink :to="{ path: `/runs/${finest}`, query: { reference: orders.limit.limit } }" class="button"
          >Use it as a reference</RouterLink
        >
      </div>
      <FigureGrid :figures="figures" />
      <DataTable :table="ordersTable(orders)" />
    </template>
  </PageSection>
</template>

<style scoped>
.limit {
  font-size: var(--text-xl);
  font-weight: 600;
}
</style>
