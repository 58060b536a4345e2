// Allowing a false alarm, and switching a word off.

export default {
  "review.allow": ["Allow “{phrase}”", "将“{phrase}”加入白名单"],
  "review.allowOther": ["Allow another phrase", "自定义白名单"],
  "review.allowed": ["“{phrase}” is now allowed in {list}", "已将“{phrase}”加入 {list} 的白名单"],
};
