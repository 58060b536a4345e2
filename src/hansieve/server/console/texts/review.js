// The review queue, and decisions.

export default {
  "page.review": ["Review queue", "待审队列"],
  "page.review.help": ["Texts that are waiting for a person to decide.", "等待人工审核的文本。"],

  "review.approve": ["Approve", "通过"],
  "review.reject": ["Reject", "驳回"],
  "review.move": ["Next, previous", "下一条、上一条"],
  "review.allowFirst": ["Allow the first phrase", "首个短语加入白名单"],
  "review.empty": ["The queue is clear", "没有待审核的文本"],
  "review.empty.help": ["Texts whose verdict is Review wait here.", "处置结果为“送审”的文本会出现在这里。"],
};
