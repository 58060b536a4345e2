// What the queue says about itself: a line above the cards, and what follows them or stands in their place.

import { parameter } from "../../address.js";
import { fill, h } from "../../dom.js";
import { t } from "../../language.js";
import { button } from "../../parts/controls.js";
import { describe } from "../../parts/errors.js";
import { notice } from "../../parts/states.js";

const MOST_COUNTED = 100_000; // by the server

function sentence({ share, error, isIdle }) {
  if (error) return t("review.offline", { problem: describe(error)[0] });
  const count = t(share.total < MOST_COUNTED ? "review.waiting" : "review.waitingMany", share);
  const remark = isIdle ? t("review.paused") : share.others > 0 && t("review.others", share);
  return remark ? `${count} · ${remark}` : count;
}

/** The name of the text that says why there is no card. */
function whyEmpty({ share, isIdle }) {
  if (!share.total) return parameter("policy") ? "review.emptyPolicy" : "review.empty";
  return isIdle ? "review.idle" : "review.allTaken";
}

export function summary({ retry, more, mostCards }) {
  const line = h("span.waiting.clip");
  const end = h("div");
  const moreButton = h("div.pager", {}, button(t("review.more"), more, "quiet"));
  const retryButton = button(t("state.retry"), retry);
  let latest;

  function ending({ cards }) {
    const { share, error } = latest;
    const isAnyFree = share && share.total > share.others + share.items.length + share.unchanged.length;
    if (cards.length) return cards.length < mostCards && isAnyFree && moreButton;
    return error ? notice(...describe(error), retryButton) : notice(t(whyEmpty(latest)), t(`${whyEmpty(latest)}.help`));
  }

  return {
    line,
    end,
    reset() {
      latest = null;
      fill(line);
      fill(end, h("div.notice.muted", { "aria-busy": "true" }, t("state.loading")));
    },
    show(deck, reply = latest) {
      if (!(latest = reply)) return;
      line.title = line.textContent = sentence(reply);
      line.classList.toggle("troubled", Boolean(reply.error || reply.isIdle));
      const content = ending(deck);
      if (content !== end.firstChild) fill(end, content); // or the button would lose the focus
    },
  };
}
