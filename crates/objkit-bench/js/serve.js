// @ts-check
/// <reference path="peers.d.ts" />
const { createInterface } = require('node:readline')

const WARM_UP_MILLISECONDS = 300

/**
 * Does the work once, and gives a function that reads the answer. That function is not timed,
 * and keeps the work's result alive.
 * @typedef {() => () => Json} Work
 */

/**
 * Reads a job from the first line of standard input. Each later line is a request, `answer`,
 * `time` or `heap`, and gets a line of JSON in reply.
 * @template Job
 * @param {(job: Job) => Work} prepare
 * @returns {void}
 */
function serve(prepare) {
  const lines = createInterface({ input: process.stdin })
  lines.once('line', (job) => {
    const work = prepare(JSON.parse(job))
    const warm = performance.now() + WARM_UP_MILLISECONDS
    while (performance.now() < warm) work()
    lines.on('line', (request) => console.log(JSON.stringify(reply(work, request))))
  })
}

/**
 * @param {Work} work
 * @param {string} request
 * @returns {Json}
 */
function reply(work, request) {
  switch (request) {
    case 'answer':
      return work()()
    case 'time': {
      const start = process.hrtime.bigint()
      work()
      return Number(process.hrtime.bigint() - start)
    }
    case 'heap': {
      const before = liveBytes()
      const readAnswer = work()
      const held = liveBytes() - before
      readAnswer()
      return held
    }
    default:
      throw new Error(`unknown request: ${request}`)
  }
}

/** @returns {number} */
function liveBytes() {
  if (!globalThis.gc) throw new Error('run node with --expose-gc')
  globalThis.gc()
  return process.memoryUsage().heapUsed
}

module.exports = { serve }
